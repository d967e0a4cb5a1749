"""Content as text, HTML, Word and spreadsheets. Names from the user's files stay text in all of them."""
