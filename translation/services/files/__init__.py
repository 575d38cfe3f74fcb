"""Files coming in and going out, and the segments that a document is cut into."""
