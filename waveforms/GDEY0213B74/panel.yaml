epdwave_panel: 1
name: GDEY0213B74
description: 2.13 inch, black and white; Waveshare 2.13inch V3 and V4
controller: ssd1680
width: 122
height: 250

# The values of Waveshare's V3 driver.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, vcom: 0x36}
end: normal
registers:
  0x01: "f9 00 00"  # 250 gates
  0x3c: "05"        # border
  0x21: "00 80"     # sources S8 to S167
  0x18: "80"        # the internal temperature sensor
