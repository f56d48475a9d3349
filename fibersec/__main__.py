from fibersec.cli.app import main

main()
