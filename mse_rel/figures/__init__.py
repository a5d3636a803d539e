"""One function for each plot. All of them read in greyscale."""
