epdwave_panel: 1
name: GDEP015OC1
description: 1.54 inch, black and white; Waveshare 1.54inch (V1)
controller: ssd1607
width: 200
height: 200

# The chip's reset voltages, and the VCOM code and set-up of Waveshare's driver.
frame_rate: 71.4Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V, vcom: 0xa8}
registers:
  0x01: "c7 00 00"  # 200 gates
  0x0c: "d7 d6 9d"  # booster soft start
