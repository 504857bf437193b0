#!/usr/bin/env bash
# This is how the files in the folder above were made. They stand for what users of release 0.1.0 have, so never make them anew.
# Usage: make.sh RELEASE, where RELEASE is a checkout of commit 319b3b0 after `dotnet build -c Release`.
set -euo pipefail
release=$(realpath "$1")/src
source=$(dirname "$(realpath "$0")")
work=$(mktemp -d)

project() { # NAME KIND ITEMS
  mkdir "$work/$1"
  cat > "$work/$1/$1.csproj" <<END
<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <OutputType>$2</OutputType>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
    <DebugType>none</DebugType>
    <PathMap>$source=/source,$work=/work</PathMap>
  </PropertyGroup>
  <ItemGroup>
    <Reference Include="$release/CpAgents.Abstractions/bin/Release/net10.0/CpAgents.Abstractions.dll" />
    $3
  </ItemGroup>
</Project>
END
}

project ReleasedAgents Library "<Compile Include='$source/Library.cs' />
    <Analyzer Include='$release/CpAgents.Generators/bin/Release/netstandard2.0/CpAgents.Generators.dll' />"
project Writer Exe "<Compile Include='$source/Writer.cs;$source/Figures.cs' />
    <Reference Include='$release/CpAgents.Runtime/bin/Release/net10.0/CpAgents.Runtime.dll' />
    <ProjectReference Include='../ReleasedAgents/ReleasedAgents.csproj' />"
dotnet build "$work/Writer" -c Release -o "$work/out"

cd "$source/.."
cp "$work/out/ReleasedAgents.dll" .
dotnet "$work/out/Writer.dll"
rm -r "$work"
