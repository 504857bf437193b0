namespace CpAgents.Generators;

/// <summary>Knows the members of .NET whose answers or effects do not follow from a model's state.</summary>
static class OutsideWorld
{
    const string Clock = "reads a clock. Count ticks in a field of an agent instead";
    const string Chance = "differs from run to run. Take a Choice parameter, or propose each alternative, so that search explores them all";
    const string Traffic = "is input or output. Pass what is read to the constructor, and watch a run through its trace";
    const string Threads = "belongs to threads. Agents already act concurrently: write each as plain sequential code";

    /// <summary>What is wrong with using the member, and the cure; null if nothing is.</summary>
    /// <param name="member">A member that is read or called.</param>
    /// <param name="isConstructing">A constructor may load its configuration by any means, so long as each worker gets the same.</param>
    public static string? Judge(ISymbol member, bool isConstructing)
    {
        string? fault = member is IMethodSymbol { IsExtern: true } native && native.GetDllImportData() is not null ? Traffic
            : member is not IFieldSymbol && member.ContainingType is { } type && type.IsFramework() ? Judge(type, member)
            : null;
        return isConstructing && fault is Traffic or Threads ? null : fault;
    }

    public static string? Judge(IOperation operation, bool isConstructing) =>
        !isConstructing && operation is ILockOperation or IAwaitOperation ? Threads : null;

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
            ("System", "String", "GetHashCode") or ("System.Runtime.CompilerServices", "RuntimeHelpers", "GetHashCode") => Chance,
            ("System", "Environment", "CurrentManagedThreadId") or ("System.Linq", "ParallelEnumerable", _) => Threads,
            ("System", "Environment", "NewLine") or ("System", "GC", "KeepAlive" or "SuppressFinalize") => null,
            ("System", "Console" or "Environment" or "GC" or "AppContext" or "AppDomain", _) => Traffic,
            ("System.Diagnostics", "Process" or "EventLog", _) or ("System.Diagnostics", "Trace", not "Assert") => Traffic,
            ("System.IO", "Path" or "MemoryStream" or "StringReader" or "StringWriter" or "TextReader" or "TextWriter" or "Stream", _) =>
                null,
            ("System.IO", "BinaryReader" or "BinaryWriter", _) or ("System.IO.Hashing", _, _) => null,
            ("System.Net", "IPAddress" or "IPEndPoint" or "WebUtility", _) => null,
            _ when IsUnder(space, "System.IO") || IsUnder(space, "System.Net") || IsUnder(space, "Microsoft.Win32") => Traffic,
            _ when IsUnder(space, "System.Threading") => Threads,
            _ => null,
        };
    }

    static bool IsUnder(string space, string root) => space == root || space.StartsWith(root + ".", StringComparison.Ordinal);
}
