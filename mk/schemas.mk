# `make schemas` copies the names of controllers, panels and checks from the tables into the
# schemas. The result is committed, because editors read it straight from a checkout.

.PHONY: schemas

schemas: $(BUILD)/epdwave
	$(PYTHON) -B scripts/update_schemas.py $< packaging/schemas/common.schema.json
