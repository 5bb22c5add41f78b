# Full refresh, about 3.6 s. Not tried on glass.
# It takes as long as GxEPD2 records for the factory waveform.
epdwave: 1
name: gdew0154m10-full
panel: GDEW0154M10
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V}

let: {push: 40, shake: 25}

# Every pixel goes to the opposite colour, is shaken, and is then driven home.
drive:
  to_black: L$push | (H$shake L$shake)x2 | H$push
  to_white: H$push | (H$shake L$shake)x2 | L$push
