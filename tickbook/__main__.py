from tickbook.cli import main

main()
