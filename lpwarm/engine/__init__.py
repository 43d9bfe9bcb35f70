"""The only core code that touches highspy: options, simplex, crossover and parsing."""
