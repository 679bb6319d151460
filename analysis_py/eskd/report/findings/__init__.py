"""What a page opens with: headline figures, sentences and trends, from protected items alone."""
