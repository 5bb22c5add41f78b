# The panel's datasheet does not name its chip; its LUT size and defaults are the SSD1673's.
epdwave_panel: 1
name: EPA122250A101A
description: 2.13 inch, black and white
controller: ssd1673
width: 122
height: 250
temperature: [0C, 50C]

# From the datasheet's start-up sequence. Its VCOM, about -2.36 V, lies between two listed codes.
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V, vcom: 0x7b}
limits: {vcom: [-2.5V, -1.5V]}
registers:
  0x01: "f9 01"  # 250 gates
  0x3c: "01"     # border
