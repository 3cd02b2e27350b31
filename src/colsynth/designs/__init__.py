"""`colsynth design`: a column of real stages for given recoveries or purities, checked rigorously."""
