// An aggregate groups by the other fields. Over
// an interval, each group is a line of the chart.
match (:Tenancy) -[:Occupancy]-> (home: Property)
return (district: home.district,
        tenancies: count())
