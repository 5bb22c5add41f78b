epdwave_panel: 1
name: GDEH029A1
description: 2.9 inch, black and white; Waveshare 2.9inch (V1)
controller: ssd1608
width: 128
height: 296
temperature: [0C, 60C]

# The chip's reset voltages, and the VCOM code and set-up of Waveshare's and GxEPD2's drivers.
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V, vcom: 0xa8}
registers:
  0x01: "27 01 00"  # 296 gates
  0x0c: "d7 d6 9d"  # booster soft start
  0x3c: "03"        # border
