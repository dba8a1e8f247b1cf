"""The names of two baselines: ODE's SVM, on each half of its features."""

HEIGHT_WIDTH = "height_width"
W0_W1 = "w0_w1"
