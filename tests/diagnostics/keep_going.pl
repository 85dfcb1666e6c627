% flags: --keep-going
broken(.
main.
