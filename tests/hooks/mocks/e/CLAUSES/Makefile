include ../Makefile.vars

prover: $(MAIN) mock.a
	$(CC) $(CFLAGS) $(MAIN) -o $@ $(LIBS)

CLAUSE_LIB = one.o \
             two.o

mock.a: $(CLAUSE_LIB)
	echo $(CLAUSE_LIB) >$@

one.o two.o:
	touch $@
