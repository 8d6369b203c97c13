"""From an uploaded listing to saved sections."""
