# Its bits cannot be reached from those of first.yaml, nor the other way round.
epdwave: 1
drive:
  to_black: L15 H15
  to_white: H15 L15
