\ A round region, for the picture of the algorithm.
Maximize
 gain: 2 x + 3 y
Subject To
 side1: 2 x - 30 y <= 38
 side2: 6 x - 28 y <= 86
 side3: 11 x - 25 y <= 149
 side4: 14 x - 21 y <= 200
 side5: 17 x - 15 y <= 263
 side6: 19 x - 9 y <= 317
 side7: 20 x - 2 y <= 368
 side8: 20 x + 6 y <= 416
 side9: 18 x + 12 y <= 434
 side10: 16 x + 19 y <= 458
 side11: 12 x + 24 y <= 452
 side12: 8 x + 27 y <= 434
 side13: 4 x + 29 y <= 410
 side14: -1 x + 30 y <= 371
 side15: -6 x + 29 y <= 320
 side16: -10 x + 26 y <= 266
 side17: -14 x + 22 y <= 206
 side18: -17 x + 16 y <= 143
 side19: -19 x + 10 y <= 89
 side20: -20 x + 3 y <= 38
End
