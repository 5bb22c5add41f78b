epdwave_panel: 1
name: GDEW075T7
description: 7.5 inch, black and white; Waveshare 7.5inch V2
controller: uc8179
width: 800
height: 480

# The values of GxEPD2's driver, which leaves the frame rate as a reset has it.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, vcom: -2V}
registers:
  0x00: "3f"           # black and white, LUTs from registers
  0x15: "00"           # one data wire
  0x50: "29 07"        # border and data polarity
  0x60: "22"           # gate and source non-overlap
  0x61: "03 20 01 e0"  # resolution
