from corpusmith.cli.main import main

main()
