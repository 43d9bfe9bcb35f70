"""The only core code that touches highspy: options, simplex, presolve, crossover and parsing."""
