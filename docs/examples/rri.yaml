# The codes and scales of `decom simulate`. They are made up, and say nothing of the real instrument.
gain: { 0: Low, 1: Medium, 2: High }
antennaConfiguration: { 0: Monopole, 1: Dipole }
sweep: { 0: Fixed Frequency, 1: Linear Sweep, 2: Logarithmic Sweep }
bandwidthKhz: { 0: 5, 1: 30 }
dataFormat: { 0: I1Q1I3Q3 }
hertzPerCount: 1
dwellSecondsPerCount: 0.001
samples: signed
millivoltsPerCount: { Low: 0.5, Medium: 0.25, High: 0.125 }
