using Microsoft.Playwright;

namespace CpAgents.Cli.Tests.Browser;

/// <summary>A test that is skipped on a machine without Chromium, except in continuous integration.</summary>
[AttributeUsage(AttributeTargets.Method)]
sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute()
    {
        if (Chromium.Program is null && Environment.GetEnvironmentVariable("CI") != "true") Skip = Chromium.Missing;
    }
}

/// <summary>One headless browser for all tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    public const string Missing = "This test needs Chromium: put it on the PATH, or name it in the variable CHROMIUM.";

    readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cpagents-reports-");
    IPlaywright? playwright;
    IBrowser? browser;

    public static string? Program { get; } = ((string[])["chromium", "chromium-browser", "google-chrome", "chrome.exe"])
        .SelectMany(name => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(path => Path.Combine(path, name)))
        .Prepend(Environment.GetEnvironmentVariable("CHROMIUM")).FirstOrDefault(File.Exists);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (browser is not null) await browser.DisposeAsync();
        playwright?.Dispose();
        folder.Delete(recursive: true);
    }

    /// <summary>Writes a report to a file and opens it.</summary>
    internal async Task<Viewer> Open(Action<Stream> write)
    {
        Assert.True(Program is not null, Missing);
        string path = Path.Combine(folder.FullName, $"{Guid.NewGuid():N}.html");
        using (FileStream file = File.Create(path)) write(file);

        playwright ??= await Playwright.CreateAsync();
        browser ??= await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Program,
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
                "--disable-sync",
            ],
        });
        var viewer = new Viewer(await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1400, Height = 900 } }),
            new Uri(path).AbsoluteUri);
        await viewer.Page.GotoAsync(viewer.Address);
        return viewer;
    }
}

/// <summary>An open report. Closing it fails the test if the page logged anything or asked for any other file.</summary>
sealed class Viewer : IAsyncDisposable
{
    readonly List<string> complaints = [];

    public Viewer(IPage page, string address)
    {
        (Page, Address) = (page, address);
        page.SetDefaultTimeout(120_000);
        page.SetDefaultNavigationTimeout(120_000);
        page.PageError += (_, error) => complaints.Add(error);
        page.Console += (_, message) => complaints.Add(message.Text);
        page.Request += (_, request) => complaints.AddRange(request.Url == address ? [] : [request.Url]);
    }

    public IPage Page { get; }

    public string Address { get; }

    public Task<string> Text(string selector) => Page.Locator(selector).InnerTextAsync();

    public Task<IReadOnlyList<string>> Texts(string selector) => Page.Locator(selector).AllTextContentsAsync();

    public Task<int> Count(string selector) => Page.Locator(selector).CountAsync();

    public Task Click(string selector) => Page.Locator(selector).ClickAsync();

    /// <summary>Presses keys in turn, and gives the number of ticks done after that.</summary>
    public async Task<int> Press(params string[] keys)
    {
        foreach (string key in keys) await Page.Keyboard.PressAsync(key);
        return await Page.Locator("#seek").EvaluateAsync<int>("seek => Number(seek.value)");
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.Empty(complaints);
    }
}
