# Black, white and red on an SSD1680, about 13 s. Not tried on glass.
# None of the built-in panels has red ink, and the rail and lengths differ from film to film,
# so take this as the shape of such a waveform and start from your panel's own figures.
epdwave: 1
name: tricolour
controller: ssd1680
frame_rate: 50Hz
voltages: {gate: 20V, high: 15V, low: -15V, red: 5V}
end: normal

# Red pigment moves at a voltage too low to move the black. R is a third of H here, so
# one frame of L balances three of R.
drive:
  to_black: L60 | (H10 L10)x10 | (G20 G60)x4 | H60
  to_white: H60 | (H10 L10)x10 | (G20 G60)x4 | L60
  to_red:   G60 | (H10 L10)x10 | (L20 R60)x4 | G60
