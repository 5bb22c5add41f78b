epdwave_panel: 1
name: GDEH0213B72
description: 2.13 inch, black and white; Waveshare 2.13inch V2
controller: ssd1675a
width: 122
height: 250

# The values of GxEPD2's driver.
frame_rate: 57.9Hz
voltages: {gate: 19V, high: 15V, low: -15V, red: 5V, vcom: -2.8V}
registers:
  0x74: "54"        # analog block
  0x7e: "3b"        # digital block
  0x01: "f9 00 00"  # 250 gates
  0x3c: "03"        # border
