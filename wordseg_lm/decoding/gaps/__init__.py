"""Text to a row of units, with the cost of a break and of a join at each gap."""
