using CpAgents.Cli.Tests.Specimens;

namespace CpAgents.Cli.Tests;

/// <summary>Counts, sizes, times and settings are read as people type them.</summary>
public sealed class QuantityTests : ShellTests
{
    [Theory]
    [InlineData(1_000_000L, "1e6", "1E+6", "1M", "1m", "1000k", "0.001G", "1 million", "1,000,000", "1_000_000", "1 000 000", "1'000'000")]
    [InlineData(2_500_000_000L, "2.5e9", "2.5G", "2.5B")]
    [InlineData(null, "1.000", "1,5", "1,5M", "1.5", "1e-1", "1.2345k", "1e30", "99999999T", "1Mi", "1M2k", "M", "")]
    public void Counts(long? expected, params string[] texts) => Assert.All(texts, text => Assert.Equal(expected, Quantities.Count(text)));

    [Theory]
    [InlineData(2147483648.0, "2Gi", "2GiB", "2G", "2gb", "2 GB", "2048Mi", "2097152Ki", "2147483648 bytes")]
    [InlineData(null, "512", "1,5GB", "2GB512MB", "-1GB", "GB", "2Gbit")]
    public void Sizes(double? expected, params string[] texts) => Assert.All(texts, text => Assert.Equal(expected, Quantities.Bytes(text)));

    [Theory]
    [InlineData(5400.0, "1h30m", "1h 30min", "1.5h", "90 minutes", "5400", "5.4e3s", "01:30:00", "PT1H30M", "1h29m59s1000ms")]
    [InlineData(null, "1h30", "1:30", "30m1h", "1m1m", "1.02:00:00", "-5s", "h", "PT", "")]
    public void Times(double? expected, params string[] texts) =>
        Assert.All(texts, text => Assert.Equal(expected, Quantities.Seconds(text)));

    [Theory]
    [InlineData("commit --set n = 2")]
    [InlineData("commit --set n= 2")]
    [InlineData("commit --set n =2")]
    [InlineData("--set=n = 2 commit")]
    [InlineData("--set n=2 --max-states 1e6 --memory 2Gi --timeout 1h30m commit")]
    [InlineData("--set n=2 --max-states = 1M --memory 2 GB --timeout 1 h 30 min commit")]
    public void ACommandLineMayHaveSpacesWhereAPersonPutsThem(string line) =>
        Assert.Equal(56, Shell.Run($"check {line} --json").Json.GetProperty("states").GetInt32());

    [Fact]
    public void SpacedSettingsKeepTheirValues()
    {
        Assert.Contains("jamAt=-1", Shell.Run("layout dials --set jamAt = -1").Flat);
        Assert.Equal(2, Shell.Run("sweep commit --set n = 2, 3 --json").Json.GetArrayLength());
        Assert.Contains("more than the 100 states", Shell.Run("check commit --max-states 0.1k").Flat);
        Assert.Contains("not ''", Shell.Run("check --set n= commit").Refusal());
        Assert.Contains("Did you mean --set n=3?", Shell.Run("check commit n = 3").Refusal());
    }
}
