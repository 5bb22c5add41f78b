epdwave: 1
controller: uc8151d
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V, vcom: -1V}
drive:
  black_to_white: L20 H0 G1 | (G0)x0 | ((H5)x2)x0
  white_to_black: H20 G1
  vcom: []
