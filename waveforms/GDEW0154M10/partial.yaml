# Partial update, about 1.6 s. Not tried on glass.
# Eighty frames in all, as in GxEPD2's driver.
epdwave: 1
name: gdew0154m10-partial
panel: GDEW0154M10
frame_rate: 50Hz
voltages: {gate: 20V, high: 13V, low: -13V}
border: rest  # it never changes colour, so a push on it would never be paid back

let: {loosen: 20, push: 60}

# Unchanged pixels rest. What a pixel is left with is paid back when it next changes.
drive:
  black_to_white: H$loosen L$push
  white_to_black: L$loosen H$push
