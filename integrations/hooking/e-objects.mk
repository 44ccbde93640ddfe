# Read by E's CLAUSES/Makefile, where it adds the adapter to the library. VPATH would split a path at its spaces.
SATSR_OBJECTS = satsr_subsumption.o satsr_translator.o
CLAUSE_LIB += $(SATSR_OBJECTS)

$(SATSR_OBJECTS): $(SATSR)/integrations/e/*.[ch] $(SATSR)/integrations/common/*.h $(SATSR_INCLUDE)/satsr.h ../include/*.h
	$(CC) $(CPPFLAGS) $(CFLAGS) -c $(SATSR)/integrations/e/$(@:.o=.c) -o $@

# A checkout has its library built, or brought up to date.
ifndef SATSR_IS_INSTALLED
$(SATSR_OBJECTS): | satsr-library
.PHONY: satsr-library
satsr-library:
	$(MAKE) -C $(SATSR) library
endif
