"""Train and test the models that `cardiodyn rhythm` ships. `make models` runs this."""
