"""The values that cross module borders: problems, bases, results and errors."""
