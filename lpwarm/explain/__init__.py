"""What a modeller asks next: why an LP has no optimum, and how sensitive its optimum is."""
