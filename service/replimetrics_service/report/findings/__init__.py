"""What reports and plots show: answers of the engine, and how their parts are worded."""
