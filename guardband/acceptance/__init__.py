"""What a unit has shown in, its outcome out. Pure: no file, clock, instrument or terminal."""
