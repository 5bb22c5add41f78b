# For display mode 2, beside first.yaml.
epdwave: 1
drive:
  black_to_white: L16 G1
  white_to_black: H16 G1
