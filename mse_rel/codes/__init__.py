"""Design codes and bias statistics as data, each value with its source."""
