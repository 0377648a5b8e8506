\ Two plants supply three cities. The cities ask for 20 units more than the plants can make,
\ and the two roads to the coast are too narrow for its demand.
Minimize
 cost: 4 north_hill + 6 north_lake + 9 north_coast + 5 south_hill + 4 south_lake + 7 south_coast
Subject To
 supply_north: north_hill + north_lake + north_coast <= 100
 supply_south: south_hill + south_lake + south_coast <= 80
 demand_hill: north_hill + south_hill >= 70
 demand_lake: north_lake + south_lake >= 60
 demand_coast: north_coast + south_coast >= 70
Bounds
 north_coast <= 25
 south_coast <= 30
End
