epdwave_panel: 1
name: GDEW027W3
description: 2.7 inch, black and white; Waveshare 2.7inch (V1)
controller: il91874
width: 176
height: 264

# The values of GxEPD2's driver.
frame_rate: 81.8Hz
voltages: {gate: 16V, high: 11V, low: -11V, vcom: -0.5V}
registers:
  0x00: "bf"           # black and white, LUTs from registers
  0x06: "07 07 17"     # booster soft start
  0x16: "00"           # unchanged pixels are driven too
  0x50: "97"           # border and data polarity
  0x61: "00 b0 01 08"  # resolution
