"""Every method on the 2017 Challenge's recordings, which share one recorder."""
