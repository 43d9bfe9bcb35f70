* A week at a feed mill: blend three feeds from eleven ingredients at the least cost.
* The figures are made up, at about the size of real ones.
*
* Column FEED_INGREDIENT   tonnes of the ingredient that go into the feed
* Row    FEED_tonnes       the order for the feed
* Row    FEED_NUTRIENT     its content: per cent (energy: MJ/kg) times tonnes
* Row    stock_INGREDIENT  tonnes in the silo, shared by the three feeds
NAME feed-mill
ROWS
 N  cost
 E  broiler_tonnes
 G  broiler_protein
 L  broiler_fat
 L  broiler_fibre
 G  broiler_energy
 G  broiler_calcium
 G  broiler_phosphorus
 G  broiler_lysine
 E  layer_tonnes
 G  layer_protein
 L  layer_fat
 L  layer_fibre
 G  layer_energy
 G  layer_calcium
 G  layer_phosphorus
 G  layer_lysine
 E  pig_tonnes
 G  pig_protein
 L  pig_fat
 L  pig_fibre
 G  pig_energy
 G  pig_calcium
 G  pig_phosphorus
 G  pig_lysine
 L  stock_maize
 L  stock_wheat
 L  stock_barley
 L  stock_bran
 L  stock_soymeal
 L  stock_rapeseed
 L  stock_peas
 L  stock_fishmeal
 L  stock_oil
 L  stock_limestone
 L  stock_phosphate
COLUMNS
    broiler_maize      cost                  210  broiler_tonnes          1
    broiler_maize      broiler_protein       8.5  broiler_fat           3.8
    broiler_maize      broiler_fibre         2.2  broiler_energy       13.9
    broiler_maize      broiler_calcium      0.02  broiler_phosphorus   0.27
    broiler_maize      broiler_lysine       0.25  stock_maize             1
    broiler_wheat      cost                  225  broiler_tonnes          1
    broiler_wheat      broiler_protein      11.5  broiler_fat           1.8
    broiler_wheat      broiler_fibre         2.6  broiler_energy         13
    broiler_wheat      broiler_calcium      0.05  broiler_phosphorus   0.32
    broiler_wheat      broiler_lysine       0.33  stock_wheat             1
    broiler_barley     cost                  190  broiler_tonnes          1
    broiler_barley     broiler_protein      10.5  broiler_fat           1.9
    broiler_barley     broiler_fibre         4.8  broiler_energy       11.6
    broiler_barley     broiler_calcium      0.06  broiler_phosphorus   0.34
    broiler_barley     broiler_lysine       0.38  stock_barley            1
    broiler_bran       cost                  150  broiler_tonnes          1
    broiler_bran       broiler_protein      15.5  broiler_fat           3.5
    broiler_bran       broiler_fibre          10  broiler_energy        7.4
    broiler_bran       broiler_calcium      0.13  broiler_phosphorus      1
    broiler_bran       broiler_lysine        0.6  stock_bran              1
    broiler_soymeal    cost                  430  broiler_tonnes          1
    broiler_soymeal    broiler_protein        46  broiler_fat           1.8
    broiler_soymeal    broiler_fibre         4.5  broiler_energy         10
    broiler_soymeal    broiler_calcium      0.32  broiler_phosphorus   0.62
    broiler_soymeal    broiler_lysine       2.85  stock_soymeal           1
    broiler_rapeseed   cost                  290  broiler_tonnes          1
    broiler_rapeseed   broiler_protein        34  broiler_fat           2.5
    broiler_rapeseed   broiler_fibre          12  broiler_energy        7.6
    broiler_rapeseed   broiler_calcium      0.75  broiler_phosphorus    1.1
    broiler_rapeseed   broiler_lysine        1.8  stock_rapeseed          1
    broiler_peas       cost                  265  broiler_tonnes          1
    broiler_peas       broiler_protein        21  broiler_fat           1.1
    broiler_peas       broiler_fibre         5.5  broiler_energy       11.3
    broiler_peas       broiler_calcium       0.1  broiler_phosphorus    0.4
    broiler_peas       broiler_lysine        1.5  stock_peas              1
    broiler_fishmeal   cost                 1350  broiler_tonnes          1
    broiler_fishmeal   broiler_protein        65  broiler_fat             9
    broiler_fishmeal   broiler_energy       13.2  broiler_calcium       4.2
    broiler_fishmeal   broiler_phosphorus    2.6  broiler_lysine        4.9
    broiler_fishmeal   stock_fishmeal          1
    broiler_oil        cost                  920  broiler_tonnes          1
    broiler_oil        broiler_fat            99  broiler_energy         36
    broiler_oil        stock_oil               1
    broiler_limestone  cost                   55  broiler_tonnes          1
    broiler_limestone  broiler_calcium        38  stock_limestone         1
    broiler_phosphate  cost                  640  broiler_tonnes          1
    broiler_phosphate  broiler_calcium        24  broiler_phosphorus     18
    broiler_phosphate  stock_phosphate         1
    layer_maize        cost                  210  layer_tonnes            1
    layer_maize        layer_protein         8.5  layer_fat             3.8
    layer_maize        layer_fibre           2.2  layer_energy         13.9
    layer_maize        layer_calcium        0.02  layer_phosphorus     0.27
    layer_maize        layer_lysine         0.25  stock_maize             1
    layer_wheat        cost                  225  layer_tonnes            1
    layer_wheat        layer_protein        11.5  layer_fat             1.8
    layer_wheat        layer_fibre           2.6  layer_energy           13
    layer_wheat        layer_calcium        0.05  layer_phosphorus     0.32
    layer_wheat        layer_lysine         0.33  stock_wheat             1
    layer_barley       cost                  190  layer_tonnes            1
    layer_barley       layer_protein        10.5  layer_fat             1.9
    layer_barley       layer_fibre           4.8  layer_energy         11.6
    layer_barley       layer_calcium        0.06  layer_phosphorus     0.34
    layer_barley       layer_lysine         0.38  stock_barley            1
    layer_bran         cost                  150  layer_tonnes            1
    layer_bran         layer_protein        15.5  layer_fat             3.5
    layer_bran         layer_fibre            10  layer_energy          7.4
    layer_bran         layer_calcium        0.13  layer_phosphorus        1
    layer_bran         layer_lysine          0.6  stock_bran              1
    layer_soymeal      cost                  430  layer_tonnes            1
    layer_soymeal      layer_protein          46  layer_fat             1.8
    layer_soymeal      layer_fibre           4.5  layer_energy           10
    layer_soymeal      layer_calcium        0.32  layer_phosphorus     0.62
    layer_soymeal      layer_lysine         2.85  stock_soymeal           1
    layer_rapeseed     cost                  290  layer_tonnes            1
    layer_rapeseed     layer_protein          34  layer_fat             2.5
    layer_rapeseed     layer_fibre            12  layer_energy          7.6
    layer_rapeseed     layer_calcium        0.75  layer_phosphorus      1.1
    layer_rapeseed     layer_lysine          1.8  stock_rapeseed          1
    layer_peas         cost                  265  layer_tonnes            1
    layer_peas         layer_protein          21  layer_fat             1.1
    layer_peas         layer_fibre           5.5  layer_energy         11.3
    layer_peas         layer_calcium         0.1  layer_phosphorus      0.4
    layer_peas         layer_lysine          1.5  stock_peas              1
    layer_fishmeal     cost                 1350  layer_tonnes            1
    layer_fishmeal     layer_protein          65  layer_fat               9
    layer_fishmeal     layer_energy         13.2  layer_calcium         4.2
    layer_fishmeal     layer_phosphorus      2.6  layer_lysine          4.9
    layer_fishmeal     stock_fishmeal          1
    layer_oil          cost                  920  layer_tonnes            1
    layer_oil          layer_fat              99  layer_energy           36
    layer_oil          stock_oil               1
    layer_limestone    cost                   55  layer_tonnes            1
    layer_limestone    layer_calcium          38  stock_limestone         1
    layer_phosphate    cost                  640  layer_tonnes            1
    layer_phosphate    layer_calcium          24  layer_phosphorus       18
    layer_phosphate    stock_phosphate         1
    pig_maize          cost                  210  pig_tonnes              1
    pig_maize          pig_protein           8.5  pig_fat               3.8
    pig_maize          pig_fibre             2.2  pig_energy           13.9
    pig_maize          pig_calcium          0.02  pig_phosphorus       0.27
    pig_maize          pig_lysine           0.25  stock_maize             1
    pig_wheat          cost                  225  pig_tonnes              1
    pig_wheat          pig_protein          11.5  pig_fat               1.8
    pig_wheat          pig_fibre             2.6  pig_energy             13
    pig_wheat          pig_calcium          0.05  pig_phosphorus       0.32
    pig_wheat          pig_lysine           0.33  stock_wheat             1
    pig_barley         cost                  190  pig_tonnes              1
    pig_barley         pig_protein          10.5  pig_fat               1.9
    pig_barley         pig_fibre             4.8  pig_energy           11.6
    pig_barley         pig_calcium          0.06  pig_phosphorus       0.34
    pig_barley         pig_lysine           0.38  stock_barley            1
    pig_bran           cost                  150  pig_tonnes              1
    pig_bran           pig_protein          15.5  pig_fat               3.5
    pig_bran           pig_fibre              10  pig_energy            7.4
    pig_bran           pig_calcium          0.13  pig_phosphorus          1
    pig_bran           pig_lysine            0.6  stock_bran              1
    pig_soymeal        cost                  430  pig_tonnes              1
    pig_soymeal        pig_protein            46  pig_fat               1.8
    pig_soymeal        pig_fibre             4.5  pig_energy             10
    pig_soymeal        pig_calcium          0.32  pig_phosphorus       0.62
    pig_soymeal        pig_lysine           2.85  stock_soymeal           1
    pig_rapeseed       cost                  290  pig_tonnes              1
    pig_rapeseed       pig_protein            34  pig_fat               2.5
    pig_rapeseed       pig_fibre              12  pig_energy            7.6
    pig_rapeseed       pig_calcium          0.75  pig_phosphorus        1.1
    pig_rapeseed       pig_lysine            1.8  stock_rapeseed          1
    pig_peas           cost                  265  pig_tonnes              1
    pig_peas           pig_protein            21  pig_fat               1.1
    pig_peas           pig_fibre             5.5  pig_energy           11.3
    pig_peas           pig_calcium           0.1  pig_phosphorus        0.4
    pig_peas           pig_lysine            1.5  stock_peas              1
    pig_fishmeal       cost                 1350  pig_tonnes              1
    pig_fishmeal       pig_protein            65  pig_fat                 9
    pig_fishmeal       pig_energy           13.2  pig_calcium           4.2
    pig_fishmeal       pig_phosphorus        2.6  pig_lysine            4.9
    pig_fishmeal       stock_fishmeal          1
    pig_oil            cost                  920  pig_tonnes              1
    pig_oil            pig_fat                99  pig_energy             36
    pig_oil            stock_oil               1
    pig_limestone      cost                   55  pig_tonnes              1
    pig_limestone      pig_calcium            38  stock_limestone         1
    pig_phosphate      cost                  640  pig_tonnes              1
    pig_phosphate      pig_calcium            24  pig_phosphorus         18
    pig_phosphate      stock_phosphate         1
RHS
    rhs                broiler_tonnes        300  broiler_protein      6000
    rhs                broiler_fat          2400  broiler_fibre        1350
    rhs                broiler_energy       3780  broiler_calcium       255
    rhs                broiler_phosphorus    180  broiler_lysine        330
    rhs                layer_tonnes          250  layer_protein        4125
    rhs                layer_fat            1500  layer_fibre          1375
    rhs                layer_energy         2825  layer_calcium         875
    rhs                layer_phosphorus    137.5  layer_lysine          195
    rhs                pig_tonnes            350  pig_protein          5600
    rhs                pig_fat              1750  pig_fibre            2100
    rhs                pig_energy           4060  pig_calcium         227.5
    rhs                pig_phosphorus        175  pig_lysine          297.5
    rhs                stock_maize           420  stock_wheat           260
    rhs                stock_barley          200  stock_bran             90
    rhs                stock_soymeal         190  stock_rapeseed         80
    rhs                stock_peas             70  stock_fishmeal         15
    rhs                stock_oil              25  stock_limestone        60
    rhs                stock_phosphate        12
RANGES
    range              broiler_calcium        75  layer_calcium         125
    range              pig_calcium          87.5
BOUNDS
 UP bound              broiler_barley         30
 UP bound              broiler_rapeseed       24
 UP bound              layer_rapeseed         12
 UP bound              layer_fishmeal          5
 UP bound              pig_peas               50
 UP bound              pig_bran               60
ENDATA
