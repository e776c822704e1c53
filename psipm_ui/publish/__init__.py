"""`psipm publish`: the example, the demonstrations and the lessons as a static site."""
