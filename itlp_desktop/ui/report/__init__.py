"""What is drawn for others to read: the PDF report, and the map as a picture. No window needed."""
