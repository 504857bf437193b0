namespace CpAgents.Generators;

/// <summary>Knows the members of .NET whose answers or effects do not follow from a model's state.</summary>
static class OutsideWorld
{
    const string Clock = "reads a clock. Count ticks in a field of an agent instead";
    const string Chance = "differs from run to run. Take a Choice parameter, or propose each alternative, so that search explores them all";
    const string Hash = "differs from run to run, since .NET seeds it anew in each process. Use arithmetic of your own, or take a Choice";
    const string Traffic = "is input or output. Pass what is read to the constructor, and watch a run through its trace";
    const string Threads = "belongs to threads. Agents already act concurrently: write each as plain sequential code";

    /// <summary>The name of what an operation wrongly uses, and what is wrong with it, with the cure. Null if nothing is.</summary>
    public static (string Used, string Fault)? Judge(Site site, Bodies bodies)
    {
        IOperation operation = site.Operation;
        bool isConstructing = site.Trail.IsConstructing;
        if (operation is ILockOperation or IAwaitOperation)
            return isConstructing ? null : (operation is ILockOperation ? "lock" : "await", Threads);
        if (operation is IInvocationOperation call && Hashing.IsSeeded(call, bodies))
        {
            ITypeSymbol hashed = call.Instance?.Type ?? call.TargetMethod.ContainingType;
            return OnlyServesHashTables(call, site) ? null : ($"{hashed.Short()}.{call.TargetMethod.Name}", Hash);
        }

        if (Used(operation) is not { } member || Judge(member) is not { } fault) return null;

        // A constructor may load its configuration by any means, so long as each worker gets the same.
        if (isConstructing && fault is Traffic or Threads) return null;
        string type = member.ContainingType.Name;
        return (member.Name == ".ctor" ? $"new {type}" : $"{type}.{member.Name}", fault);
    }

    static ISymbol? Used(IOperation operation) => operation switch
    {
        IInvocationOperation call => call.TargetMethod,
        IObjectCreationOperation made => made.Constructor,
        IMemberReferenceOperation reference => reference.Member,
        _ => null,
    };

    /// <summary>A key may work out its hash code when it is made, and two codes may be compared to spare comparing values.</summary>
    static bool OnlyServesHashTables(IInvocationOperation call, Site site)
    {
        if (call.Parent is IBinaryOperation { OperatorKind: BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals } test)
            return test.ChildOperations.All(side => side is IInvocationOperation { TargetMethod.Name: "GetHashCode" });
        INamedTypeSymbol owner = site.Member.ContainingType;
        if (owner.IsAgent() || owner.IsSystem()) return false;
        bool isInitializer = call.Root() is IConstructorBodyOperation or ISymbolInitializerOperation && !site.Member.IsStatic;
        return isInitializer && !owner.GetMembers("GetHashCode").IsEmpty;
    }

    static string? Judge(ISymbol member)
    {
        if (member is IMethodSymbol { IsExtern: true } native && native.GetDllImportData() is not null) return Traffic;
        return member is not IFieldSymbol && member.ContainingType is { } type && type.IsFramework() ? Judge(type, member) : null;
    }

    static string? Judge(INamedTypeSymbol type, ISymbol member)
    {
        if (type.Name.EndsWith("Exception", StringComparison.Ordinal)) return null;
        string space = type.ContainingNamespace.ToDisplayString();
        return (space, type.Name, member.Name) switch
        {
            ("System", "DateTime" or "DateTimeOffset", "Now" or "UtcNow" or "Today") => Clock,
            ("System", "Environment", "TickCount" or "TickCount64") or ("System", "TimeProvider", _)
                or ("System", "TimeZoneInfo", "Local") => Clock,
            ("System.Diagnostics", "Stopwatch", _) or ("System.Timers", _, _) => Clock,
            ("System", "Random", "Shared") or ("System", "Guid", "NewGuid" or "CreateVersion7") => Chance,
            ("System", "Random", ".ctor") => member is IMethodSymbol { Parameters.IsEmpty: true } ? Chance : null,
            ("System.Security.Cryptography", "RandomNumberGenerator" or "RNGCryptoServiceProvider", _) => Chance,
            ("System.IO", "Path", "GetRandomFileName" or "GetTempFileName") or ("System.Linq", "Enumerable", "Shuffle") => Chance,
            ("System", "String" or "StringComparer", "GetHashCode") => Hash,
            ("System.Runtime.CompilerServices", "RuntimeHelpers", "GetHashCode") => Hash,
            ("System", "Environment", "CurrentManagedThreadId") or ("System.Linq", "ParallelEnumerable", _) => Threads,
            ("System", "Environment", "NewLine") or ("System", "GC", "KeepAlive" or "SuppressFinalize") => null,
            ("System", "Console" or "Environment" or "GC" or "AppContext" or "AppDomain", _) => Traffic,
            ("System.Diagnostics", "Process" or "EventLog", _) or ("System.Diagnostics", "Trace", not "Assert") => Traffic,
            ("System.IO", "Path" or "MemoryStream" or "StringReader" or "StringWriter" or "TextReader" or "TextWriter" or "Stream", _) =>
                null,
            ("System.IO", "BinaryReader" or "BinaryWriter", _) or ("System.IO.Hashing", _, _) => null,
            ("System.Net", "IPAddress" or "IPEndPoint" or "WebUtility", _) => null,
            _ when type.IsUnder("System.IO") || type.IsUnder("System.Net") || type.IsUnder("Microsoft.Win32") => Traffic,
            _ when type.IsUnder("System.Threading") => Threads,
            _ => null,
        };
    }
}
