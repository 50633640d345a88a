entities(Vessel) |> limit(1 - 2) //~ ERROR[evaluate::negative-limit]
