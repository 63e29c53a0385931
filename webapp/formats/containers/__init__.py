"""Files that hold their text inside something else: documents, workbooks and zip files."""
