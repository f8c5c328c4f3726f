"""Result tables in; the HTML and PDF report, the workbook and the email message out."""
