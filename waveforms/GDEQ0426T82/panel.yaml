epdwave_panel: 1
name: GDEQ0426T82
description: 4.26 inch, black and white; Waveshare 4.26inch
controller: ssd1677
width: 800
height: 480

# The values of Waveshare's driver, whose voltages are those of its grey waveform.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 5V, vcom: -1.2V}
registers:
  0x18: "80"              # the internal temperature sensor
  0x0c: "ae c7 c3 c0 80"  # booster soft start
  0x01: "df 01 02"        # 480 gates, interlaced
  0x3c: "01"              # border
  0x11: "01"              # the top row is the last gate
