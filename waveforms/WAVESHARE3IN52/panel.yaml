# Waveshare's driver names neither glass nor chip; its LUTs and registers are the UC8253's.
epdwave_panel: 1
name: WAVESHARE3IN52
description: 3.52 inch, black and white; Waveshare 3.52inch
controller: uc8253
width: 240
height: 360

# The values of Waveshare's driver.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 3V, vcom: -0.8V}
registers:
  0x00: "ff 01"     # black and white, LUTs from registers
  0x06: "37 3d 3d"  # booster soft start
  0x50: "b7"        # border and data polarity
  0x60: "22"        # gate and source non-overlap
  0x61: "f0 01 68"  # resolution
  0xe3: "88"        # power saving
