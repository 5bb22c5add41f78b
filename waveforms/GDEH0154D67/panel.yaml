epdwave_panel: 1
name: GDEH0154D67
description: 1.54 inch, black and white; Waveshare 1.54inch V2
controller: ssd1681
width: 200
height: 200
temperature: [0C, 50C]

# The values of Waveshare's and GxEPD2's drivers.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, vcom: -0.8V}
end: normal
registers:
  0x01: "c7 00 00"  # 200 gates
  0x3c: "05"        # border
  0x18: "80"        # the internal temperature sensor
