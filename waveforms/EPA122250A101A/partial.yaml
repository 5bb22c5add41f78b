# Partial update, about 0.3 s. Not tried on glass.
# The 15-frame push is the timing that Waveshare publishes for the similar GDEH0213B1.
epdwave: 1
name: epa122250a101a-partial
panel: EPA122250A101A
frame_rate: 50Hz
voltages: {gate: 22V, gate_low: -20V, high: 15V, low: -15V}
border: rest  # it never changes colour, so a push on it would never be paid back

let: {push: 15}

# Unchanged pixels rest. Each push is paid back when the pixel next changes.
drive:
  black_to_white: L$push G1
  white_to_black: H$push G1
