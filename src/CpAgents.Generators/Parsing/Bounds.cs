using System.Globalization;

namespace CpAgents.Generators;

/// <summary>One argument of <c>[Bounded]</c>: a constant, or an expression that is evaluated when the system starts.</summary>
sealed record Bound(object? Constant, string? Expression)
{
    public double? Real => Constant is null ? null : Convert.ToDouble(Constant, CultureInfo.InvariantCulture);

    /// <summary>The constant as a decimal, if it lies in a decimal's range.</summary>
    public decimal? Exact => Real is > -7e28 and < 7e28 ? Convert.ToDecimal(Constant, CultureInfo.InvariantCulture) : null;

    public string AsDecimal => Exact is { } exact ? Literals.Decimal(exact) : $"(decimal){Expression}";

    public string AsDouble => Real is { } real ? Literals.Real(real) : $"(double){Expression}";

    public override string ToString() => Constant is IFormattable number ? Literals.Number(number) : "its named bound";
}

/// <summary>A <c>[Bounded]</c> on its way down to the numbers that it narrows.</summary>
sealed class Bounds(ClassContext context, string mark, string member, Location location, Bound min, Bound max, Bound? step)
{
    bool isUsed, isStepUsed;

    public string Whole(string type, ITypeSymbol underlying)
    {
        Check(underlying, value => Numbers.Fits(value, underlying));
        return $"Whole<{type}>({min.AsDecimal}, {max.AsDecimal})";
    }

    public string Real(ITypeSymbol type)
    {
        isUsed = true;
        if (min.Real is double.NaN || max.Real is double.NaN) Report("is not a number. Give it real bounds");
        else if (min.Real > max.Real) ReportInverted();
        return $"Real<{type.Code()}>({min.AsDouble}, {max.AsDouble})";
    }

    public string Fixed(ITypeSymbol type)
    {
        static bool Fits(decimal value) => Math.Abs(value) <= long.MaxValue / 1_000_000m && value % 0.000001m == 0;
        Check(type, Fits);
        isStepUsed = true;
        if (step is null) return $"Fixed({min.AsDecimal}, {max.AsDecimal})";
        bool isValidStep = step.Constant is null || (step.Exact is > 0 and { } stride && Fits(stride));
        if (!isValidStep) Report($"has the step {step}. Use a positive number with at most six decimals");
        return $"Fixed({min.AsDecimal}, {max.AsDecimal}, {step.AsDecimal})";
    }

    public void RequireUse(string? advice = null)
    {
        if (!isUsed) Report(advice is null ? "has no number to narrow. Remove it" : $"has no number to narrow {advice}");
        else if (step is not null && !isStepUsed) Report("has a Step, which only a Fixed takes. Remove the Step, or use Fixed");
    }

    void Check(ITypeSymbol type, Func<decimal, bool> fits)
    {
        isUsed = true;
        bool IsMisfit(Bound bound) => bound.Constant is not null && (bound.Exact is not { } exact || !fits(exact));
        if (new[] { min, max }.FirstOrDefault(IsMisfit) is { } misfit)
            Report($"has the bound {misfit}, which does not fit '{type.Short()}'. Change the bound or the type");
        else if (min.Exact > max.Exact) ReportInverted();
    }

    void ReportInverted() => Report($"is inverted: {min} is greater than {max}. Put the least value first");

    void Report(string fault) => context.Report(Rules.WrongBounds, location, member, fault, mark);
}
