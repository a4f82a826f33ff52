# A package is built for each of these. The newest Python often has no pandas or ObsPy yet.
python:
  - "3.14"
