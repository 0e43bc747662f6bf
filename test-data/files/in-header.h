fine = True

wrong = not 'a'
