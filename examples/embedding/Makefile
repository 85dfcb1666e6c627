all: from_c from_rust

libroutes.a: routes.pl
	prolift build routes.pl --emit staticlib --depfile routes.d

prolift.h:
	prolift header > $@

from_c: main.c prolift.h libroutes.a
	$(CC) main.c libroutes.a -Wl,--gc-sections -lm -o $@

from_rust: main.rs libroutes.a
	rustc --edition 2024 -L . main.rs -o $@

-include routes.d
