epdwave_panel: 1
name: GDEW0102I4F
description: 1.02 inch, black and white, flexible; Waveshare 1.02inch
controller: uc8175
width: 80
height: 128
temperature: [0C, 50C]

# The values of Good Display's demo code.
frame_rate: 50Hz
voltages: {gate: 16V, high: 11V, low: -11V, vcom: -1V}
registers:
  0xd2: "3f"     # in no datasheet, but every driver sends it
  0x00: "6f"     # 80 x 128, LUTs from registers
  0x06: "3f"     # charge pump
  0x2a: "00 00"  # no LUT options
  0x50: "57"     # border and data polarity
  0x60: "22"     # gate and source non-overlap
  0x61: "50 80"  # resolution
  0xe3: "33"     # power saving
