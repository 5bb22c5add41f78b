epdwave_panel: 1
name: GDEY042T81
description: 4.2 inch, black and white; Waveshare 4.2inch V2
controller: ssd1683
width: 400
height: 300

# GxEPD2's set-up, and the voltages of its grey waveform.
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 5V, vcom: -1.2V}
end: normal
registers:
  0x01: "2b 01 00"  # 300 gates
  0x3c: "01"        # border
  0x18: "80"        # the internal temperature sensor
