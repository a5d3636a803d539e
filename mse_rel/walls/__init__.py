"""What MSE and nail walls share: the shape of a wall and of a limit state, earth pressures and accelerations."""
