# Partial update, about 0.35 s. Not tried on glass.
# Sixteen driven frames, as in Waveshare's driver.
epdwave: 1
name: gdeh0154d67-partial
panel: GDEH0154D67
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V}
end: normal
border: rest  # it never changes colour, so a push on it would never be paid back

let: {push: 16}

# Unchanged pixels rest. Each push is paid back when the pixel next changes.
drive:
  black_to_white: L$push G1
  white_to_black: H$push G1
