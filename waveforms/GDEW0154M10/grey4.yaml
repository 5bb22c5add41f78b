# Four greys, about 2.4 s. Not tried on glass: expect to tune `dark` and `light`.
# The 20-frame swings are the timing of GxEPD2_4G's tables for this chip.
epdwave: 1
name: gdew0154m10-grey4
panel: GDEW0154M10
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V}

# A grey is white pushed part of the way to black. Keep each length and its rest at 20 together.
let: {dark: 7, dark_rest: 13, light: 3, light_rest: 17}

# Group 1 pays in advance for the last push, group 2 clears every pixel to white, group 3 paints.
drive:
  to_black:      L20                  | (H20 L20)x2 | H20
  to_dark_grey:  L$dark G$dark_rest   | (H20 L20)x2 | H$dark G$dark_rest
  to_light_grey: L$light G$light_rest | (H20 L20)x2 | H$light G$light_rest
  to_white:      G20                  | (H20 L20)x2 | G20
