match (v: Vessel)
where v.lenght > 10
return v.name
