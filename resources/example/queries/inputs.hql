// Each input gets a field under Inputs. Type
// another district, such as Hafen, or a rent.
let area = input("district", String, "Altstadt");
let most = input("highest_rent", Number, 900);

match (p) -[t: Tenancy]-> (),
      (t) -[:Occupancy]-> (home)
where home.district == area && t.rent <= most
return (tenant: p.name,
        home: home.address,
        rent: t.rent)
