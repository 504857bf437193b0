namespace CpAgents.Generators;

/// <summary>A type parameter that a class packs, by its position among all that are in scope, the outermost first.</summary>
sealed record PackedParameter(int Position, bool InAction);

/// <summary>How a type argument is packed, in actions or else in state.</summary>
sealed record TypeArgumentModel(Packing Packing, bool InAction);

/// <summary>The type arguments that a system's generic agents pack, with the copies of the parameters that their bounds name.</summary>
sealed record TypeArgumentsModel(EquatableArray<TypeArgumentModel> Arguments, EquatableArray<string> CopiedParameters);

/// <summary>The type arguments of a generic agent or system that is made outside any system, and how to reach their members.</summary>
sealed record SharedArgumentsModel(ClassModel Host, TypeArgumentsModel Arguments);
