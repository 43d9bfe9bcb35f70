\ A long, narrow region with many corners, for the picture of the algorithm.
Maximize
 gain: x + y
Subject To
 upper1: -2 x +  5 y <=  20
 upper2: -2 x + 15 y <= 100
 upper3: -  x + 25 y <= 225
 upper4:           y <=  11
 upper5:    x + 30 y <= 420
 upper6:  2 x + 15 y <= 390
 upper7:    x +  5 y <= 175
 lower1:    x - 40 y <=  30
 lower2:    x - 25 y <=  45
 lower3:    x - 15 y <=  65
 lower4:    x - 10 y <=  80
 lower5:    x -  5 y <= 105
End
