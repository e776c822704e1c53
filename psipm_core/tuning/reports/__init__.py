"""What is made from a sweep's trials: summaries over problems, growth fits, and figures."""
